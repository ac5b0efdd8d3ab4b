# A kraft mill's six-effect train. Only the last body of the staged first effect boils at the
# product's strength, so the other two work with more driving force.
name: Black liquor, six effects with a staged first effect
liquor: {name: black-liquor, bpe_at_50: 7.5 K}
feed: {flow: 400 t/h, solids: 15 %, temperature: 85 degC}
product: {solids: 68 %}
steam: {pressure: 3.2 bar g}
train:
  effects: 6
  liquor_path: backward
  stages: {1: 3}
  U: [1100 W/m2/K, 1700 W/m2/K, 2100 W/m2/K, 2100 W/m2/K, 1800 W/m2/K, 1600 W/m2/K]
  feed_flash: [5]        # the weak liquor flashes into effect 5's vapor
  product_flash: [2]     # and the strong liquor into effect 2's
  condensate_flash: true
  line_loss: 0.5 K
  last_effect: {saturation_temperature: 55 degC}
