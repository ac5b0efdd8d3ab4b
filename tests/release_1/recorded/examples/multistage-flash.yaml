name: Seawater, 24-stage flash with brine recycle
liquor: seawater
feed: {solids: 4.2 %, temperature: 30 degC}  # all the seawater taken in; its flow is found
product: {solids: 7 %}                       # the blowdown, which sets the make-up
steam: {temperature: 116 degC}
multistage_flash:
  stages: 24                                 # of equal area, which is found
  U: 2800 W/m2/K
  distillate: 380 kg/s
  top_temperature: 106 degC
  last_stage: {boiling_temperature: 40 degC}
  non_equilibrium: 0.3 K
  line_loss: 0.1 K                           # through the demister and the tube bundle
  # Seawater cools the last three stages. Without this key the plant is once-through.
  rejection: {stages: 3, outlet_temperature: 37 degC}
