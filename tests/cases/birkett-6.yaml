name: Birkett (1978) case 6
liquor:
  cp:
    unit: Btu/lb/degF
    polynomial: [0.9964, -0.549]
feed: {solids: 12 %, temperature: 225 degF}
product: {solids: 60 %}
steam: {temperature: 259 degF}
train:
  effects: 4
  U: [538 Btu/h/ft2/degF, 425 Btu/h/ft2/degF, 319 Btu/h/ft2/degF, 136 Btu/h/ft2/degF]
  area: [5100 ft2, 5100 ft2, 5100 ft2, 5100 ft2]
  bpe: [2 degF, 2 degF, 4 degF, 15 degF]
  last_effect: {saturation_temperature: 125 degF}
  condenser: {type: barometric, water_temperature: 100 degF, water_outlet_temperature: 120 degF}
