name: Computed U of a falling-film milk plant, on a made-up duty and viscosity
liquor:
  name: milk
  viscosity:
    unit: cP
    table: {9 %: 0.7, 20 %: 1.3, 30 %: 2.8, 40 %: 9, 50 %: 50}
feed: {flow: 30 t/h, solids: 9 %, temperature: 70 degC}
product: {solids: 48 %}
steam: {temperature: 74 degC}
train:
  effects: 5
  evaporator: falling-film
  tube_length: 12 m
  last_effect: {saturation_temperature: 45 degC}
