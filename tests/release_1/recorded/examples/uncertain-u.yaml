name: Sugar juice, triple effect, with uncertain coefficients
liquor:
  bpe: {unit: K, polynomial: [0, 1.78, 6.22]}
  cp: {unit: kJ/kg/K, polynomial: [4.19, -2.35]}
feed: {flow: 22680 kg/h, solids: 10 %, temperature: 26.7 degC}
product: {solids: 50 %}
steam: {pressure: 205.5 kPa}
train:
  effects: 3
  U: [3123 W/m2/K, 1987 W/m2/K, 1136 W/m2/K]
  last_effect: {pressure: 13.4 kPa}

# How much area is enough? Try `evapflow sensitivity --sobol`, and `evapflow sweep --out rows.csv`.
sweep:
  train.U: {distribution: lognormal, sigma: 15 %}  # each effect's, about its value above
  feed.solids: {from: 9 %, to: 11 %}
  samples: 2000
