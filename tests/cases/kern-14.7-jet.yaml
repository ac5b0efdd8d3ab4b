name: Kern example 14.7, with a thermocompressor
liquor:
  cp:
    unit: Btu/lb/degF
    polynomial: [0.9964, -0.549]
feed: {flow: 100000 lb/h, solids: 10 %, temperature: 230 degF}
product: {solids: 30 %}
steam: {pressure: 150 psig}  # assumed
train:
  effects: 3
  U: 2000 W/m2/K
  last_effect: {saturation_temperature: 192 degF}
  area: free
  saturation_temperature: {1: 237 degF, 2: 217 degF}
  heat_loss: {1: 3 %}
  bpe: [1 degF, 2 degF, 3 degF]
  thermocompressor:
    suction_effect: 1
    discharge: {saturation_temperature: 258 degF}
    motive_ratio: 1.2517482517482517  # the book's 17,900 lb/h over 14,300
