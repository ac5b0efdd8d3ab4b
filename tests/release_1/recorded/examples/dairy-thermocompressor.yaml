# Skim milk for a spray dryer. The jet reuses vapor, and keeps the milk below 65 °C.
name: Skim milk, four effects with a thermocompressor
liquor: {name: milk, fat: 1 %}  # of the solids
feed: {flow: 30 t/h, solids: 9 %, temperature: 6 degC}
product: {solids: 48 %}
steam: {pressure: 9 bar g}  # drives the jet
train:
  effects: 4
  U: [2400 W/m2/K, 2200 W/m2/K, 1600 W/m2/K, 1000 W/m2/K]
  thermocompressor:
    suction_effect: 1
    discharge: {saturation_temperature: 70 degC}
  preheaters: {effects: [1, 2, 3, 4], approach: 4 K}  # cold milk climbs from effect 4 to 1
  condensate_flash: true
  last_effect: {saturation_temperature: 45 degC}
