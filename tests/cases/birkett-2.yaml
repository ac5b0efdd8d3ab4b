name: Birkett (1978) case 2
liquor:
  cp:
    unit: Btu/lb/degF
    polynomial: [0.9964, -0.549]
feed: {solids: 12 %, temperature: 225 degF}
product: {solids: 60 %}
steam: {temperature: 259 degF}
train:
  effects: 3
  U: [496 Btu/h/ft2/degF, 367 Btu/h/ft2/degF, 157 Btu/h/ft2/degF]
  area: [6700 ft2, 3900 ft2, 3900 ft2]
  bpe: [2 degF, 3 degF, 15 degF]
  last_effect: {saturation_temperature: 125 degF}
  condenser: {type: barometric, water_temperature: 100 degF, water_outlet_temperature: 120 degF}
  bleeds: {1: 35252 lb/h}
