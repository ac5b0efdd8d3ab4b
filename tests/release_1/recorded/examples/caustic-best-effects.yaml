name: Caustic soda, how many effects?
liquor: naoh
feed: {flow: 6 kg/s, solids: 14 %, temperature: 75 degC}
product: {solids: 40 %}
steam: {temperature: 120 degC}
train:
  effects: 3
  U: 2000 W/m2/K
  last_effect: {pressure: 7 kPa}
economics:
  steam: 20 USD/t
  cooling_water: 0.05 USD/t
  operating_hours: 8000 h
  annual_charge: 0.2
  equipment:
    evaporator: {cost: 900000 USD, size: 100 m2, exponent: 0.65}
optimize:
  minimize: annual_cost
  vary:
    train.effects: {min: 1, max: 6}
    train.liquor_path: [forward, backward]
    train.area: free
    steam.temperature: {min: 100 degC, max: 150 degC}
  limits:
    effects.temperature: {max: 125 degC}   # hotter caustic attacks the tubes
