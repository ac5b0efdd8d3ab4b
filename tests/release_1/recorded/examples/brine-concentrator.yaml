# Mechanical vapor recompression. Distillate and brine preheat the cold feed so well that the
# compressor's work covers every loss, and the make-up steam valve stays shut.
name: Brine concentrator, MVR with feed exchangers
liquor: nacl
feed: {flow: 40 t/h, solids: 3 %, temperature: 25 degC}
product: {solids: 18 %}
steam: {temperature: 110 degC}  # the chest's condition: the compressor discharges at it
train:
  effects: 1
  U: 2800 W/m2/K
  heat_loss: 0.5 %
  compressor: {efficiency: 78 %}
  feed_heating:
    condensate: {U: 3000 W/m2/K, approach: 4 K}
    product: {U: 2000 W/m2/K, approach: 6 K}
  last_effect: {pressure: 1 atm}
