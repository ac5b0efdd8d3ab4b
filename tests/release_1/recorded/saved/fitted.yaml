name: Triple effect on cane juice
liquor: {name: sucrose, purity: 100 %}
feed: {flow: 42.773072 t/h, solids: 14.960256 %, temperature: 99.35 degC}
steam: {temperature: 119.30388 degC}
train:
  effects: 3
  U: [2175.113 W/m2/K, 1654.7546 W/m2/K, 602.11701 W/m2/K]
  area: 300 m2
  last_effect: {pressure: 16.259929 kPa}
fit:
  estimate: [train.U]
  measurements:
    FI-100: {of: feed.flow, unit: t/h, sigma: 1.5 %}
    AI-100: {of: feed.solids, unit: Brix, sigma: 0.15 Brix}
    TI-100: {of: feed.temperature, unit: degC, sigma: 0.5 K}
    FI-200: {of: steam.flow, unit: t/h, sigma: 2 %}
    PI-200: {of: steam.pressure, unit: barg, sigma: 0.015 bar}
    TI-101: {of: effects.1.temperature, unit: degC, sigma: 0.3 K}
    TI-102: {of: effects.2.temperature, unit: degC, sigma: 0.3 K}
    PI-102: {of: effects.2.pressure, unit: kPa, sigma: 1 %}
    PI-103: {of: effects.3.pressure, unit: kPa, sigma: 0.3 kPa}
    FI-300: {of: product.flow, unit: t/h, sigma: 2 %}
    AI-300: {of: product.solids, unit: Brix, sigma: 0.5 Brix}
  cleaning: {duration: 10 h, cost: 6000 USD, running_cost: 400 USD/h}
