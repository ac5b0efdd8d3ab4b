# Vacuum salt. Brine goes to every pan, so no slurry passes from one to the next. Past saturation
# the solids count the crystals too; a centrifuge takes these out of the pans' slurry.
name: Salt crystallizer, four effects with a centrifuge
liquor: nacl
feed: {flow: 120 t/h, solids: 25.5 %, temperature: 50 degC}
steam: {pressure: 2.5 bar g}
train:
  effects: 4
  liquor_path: parallel
  U: [2800 W/m2/K, 2600 W/m2/K, 2300 W/m2/K, 1900 W/m2/K]
  last_effect: {pressure: 8 kPa}
units:
  body_1: {liquor.crystals: 35 %}  # the slurry's thickness; the other pans match its solids
  centrifuge: {type: centrifuge, wetness: 3 %}
streams:
  - product_mixer -> centrifuge
  - centrifuge.cake -> product     # the mother liquor leaves as the purge
