name: Kern example 14.4
liquor:
  cp:
    unit: Btu/lb/degF
    polynomial: [0.9964, -0.549]
feed: {flow: 229000 lb/h, solids: 13 %, temperature: 243 degF}
product: {flow: 49600 lb/h}
steam: {temperature: 274 degF}
train:
  effects: 5
  U: [free, free, free, free, free]
  area: [7000 ft2, 5000 ft2, 5000 ft2, 5000 ft2, 3500 ft2]
  bpe: [1 degF, 2 degF, 2 degF, 4 degF, 7 degF]
  saturation_temperature: [250 degF, 227 degF, 205 degF, 181 degF, 147 degF]
  heat_loss: {1: 3 %}
  # The bleeds are worked from the book's heater duties, and the flash is assumed.
  bleeds: {1: 42570 lb/h, 2: 10370 lb/h, 3: 8460 lb/h, 4: 12910 lb/h}
  condensate_flash: true
