name: Computed U for Kern example 14.5, long-tube bodies on black liquor
liquor: black-liquor
feed: {flow: 144000 lb/h, solids: 15.2 %, temperature: 170 degF}
product: {flow: 54000 lb/h}
steam: {temperature: 280 degF}
train:
  effects: 6
  U: computed
  bpe: [10 degF, 8 degF, 7 degF, 6 degF, 5 degF, 5 degF]
  last_effect: {saturation_temperature: 125 degF}
  liquor_path: [6, 5, 4, 3, 2, 1]
  product_flash: [3]
  heat_loss: {1: 3 %}
  evaporator: rising-film
  tube_diameter: 2 in
  tube_length: 24 ft
  tube_wall: 0.134 in
  wall_conductivity: 45 W/m/K
units:
  tee: {type: splitter, six.fraction: 50 %}
  join: mixer
streams: [feed -> tee, tee.six -> body_6 -> join -> body_4, tee.five -> body_5 -> join]
