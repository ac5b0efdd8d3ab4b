name: Birkett (1978) case 8
liquor:
  cp:
    unit: Btu/lb/degF
    polynomial: [0.9964, -0.549]
feed: {solids: 12 %, temperature: 225 degF}
product: {solids: 60 %}
steam: {temperature: 259 degF}
train:
  effects: 4
  U: [486 Btu/h/ft2/degF, 379 Btu/h/ft2/degF, 280 Btu/h/ft2/degF, 131 Btu/h/ft2/degF]
  area: [8200 ft2, 3650 ft2, 3650 ft2, 3650 ft2]
  bpe: [2 degF, 3 degF, 5 degF, 15 degF]
  last_effect: {saturation_temperature: 125 degF}
  condenser: {type: barometric, water_temperature: 100 degF, water_outlet_temperature: 120 degF}
  bleeds: {1: 63360 lb/h}
