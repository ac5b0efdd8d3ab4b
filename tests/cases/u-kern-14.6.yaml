name: Computed U for Kern example 14.6, effect 1, with the salt left out
liquor: naoh
feed: {flow: 22788 lb/h, solids: 25 %, temperature: 150 degF}
product: {solids: 47 %}
steam: {temperature: 274 degF}
train:
  effects: 1
  evaporator: forced-circulation
  tube_diameter: 1 in
  tube_length: 7 ft
  tube_wall: 0.065 in
  wall_conductivity: 60 W/m/K
  tube_velocity: 8 ft/s
  last_effect: {saturation_temperature: 169 degF}
