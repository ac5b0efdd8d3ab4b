name: Dutta example 9.8
liquor:
  cp:
    unit: kJ/kg/K
    table: {5 %: 4.1, 40 %: 3.9}
feed: {flow: 102 t/d, solids: 5 %, temperature: 25 degC}
product: {solids: 40 %}
steam: {temperature: 121 degC}
train:
  effects: 1
  U: 2000 W/m2/K
  last_effect: {pressure: 1 atm}
  compressor: {efficiency: 100 %}
