name: Birkett (1978) case 4
liquor:
  cp:
    unit: Btu/lb/degF
    polynomial: [0.9964, -0.549]
feed: {solids: 12 %, temperature: 225 degF}
product: {solids: 60 %}
steam: {temperature: 259 degF}
train:
  effects: 3
  U: [491 Btu/h/ft2/degF, 376 Btu/h/ft2/degF, 158 Btu/h/ft2/degF]
  area: [3800 ft2, 3800 ft2, 3800 ft2]
  bpe: [2 degF, 4 degF, 15 degF]
  last_effect: {saturation_temperature: 125 degF}
  condenser: {type: barometric, water_temperature: 100 degF, water_outlet_temperature: 120 degF}
units:
  exhaust: {type: steam, temperature: = steam.temperature}
  pre_calandria: {type: calandria, area: 3300 ft2, U: 521 Btu/h/ft2/degF}
  pre_evaporator: {type: body, bpe: 2 degF}
  bleed: {type: sink, flow: 35252 lb/h}
streams: [feed -> pre_evaporator -> body_1, exhaust -> pre_calandria -> pre_evaporator, pre_evaporator.vapor ->
    bleed]
