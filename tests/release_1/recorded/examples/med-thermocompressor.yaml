# Desalination by multiple-effect distillation. Every effect is sprayed with seawater, and the
# brine cascades down the train, flashing as it goes.
name: Seawater, six-effect MED with a thermocompressor
liquor: seawater
feed: {flow: 150 kg/s, solids: 4.2 %, temperature: 30 degC}
product: {solids: 6.5 %}
steam: {pressure: 10 bar}
train:
  effects: 6
  liquor_path: cascade
  U: el-dessouky-c
  thermocompressor:
    suction_effect: 6
    discharge: {saturation_temperature: 65 degC}
    motive_ratio: el-dessouky
  preheaters: {effects: [6], approach: 3 K}  # the feed is warmed by the last vapor
  condensate_flash: true
  line_loss: 0.3 K
  last_effect: {saturation_temperature: 44 degC}
  condenser: {water_temperature: 30 degC}
