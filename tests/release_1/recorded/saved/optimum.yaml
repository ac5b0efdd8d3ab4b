name: Caustic soda, how many effects?
liquor: naoh
feed: {flow: 6 kg/s, solids: 14 %, temperature: 75 degC}
product: {solids: 40 %}
steam: {temperature: 150 degC}
train:
  effects: 3
  U: 2000 W/m2/K
  last_effect: {pressure: 7 kPa}
  liquor_path: forward
  area: [free, 72.4651474025 m2, 98.5575657617 m2]
economics:
  steam: 20 USD/t
  cooling_water: 0.05 USD/t
  operating_hours: 8000 h
  annual_charge: 0.2
  equipment:
    evaporator: {cost: 900000 USD, size: 100 m2, exponent: 0.65}
