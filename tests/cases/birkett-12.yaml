name: Birkett (1978) case 12
liquor:
  cp:
    unit: Btu/lb/degF
    polynomial: [0.9964, -0.549]
feed: {solids: 12 %, temperature: 225 degF}
product: {solids: 60 %}
steam: {temperature: 259 degF}
train:
  effects: 5
  # Effect 1's U is as printed. His own duty, area and driving force give 260.
  U: [496 Btu/h/ft2/degF, 371 Btu/h/ft2/degF, 308 Btu/h/ft2/degF, 223 Btu/h/ft2/degF, 104 Btu/h/ft2/degF]
  area: [13700 ft2, 8150 ft2, 3600 ft2, 3600 ft2, 3600 ft2]
  bpe: [2 degF, 3 degF, 4 degF, 6 degF, 15 degF]
  last_effect: {saturation_temperature: 125 degF}
  condenser: {type: barometric, water_temperature: 100 degF, water_outlet_temperature: 120 degF}
  bleeds: {1: 40962 lb/h, 2: 22189 lb/h}
