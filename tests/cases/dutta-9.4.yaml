name: Dutta example 9.4
liquor: {cp: 4.1 kJ/kg/K}
feed: {flow: 6000 kg/h, solids: 2 %, temperature: 50 degC}
product: {solids: 35 %}
steam: {pressure: 2 bar}
train:
  effects: 2
  U: [2000 W/m2/K, 1500 W/m2/K]
  last_effect: {pressure: 0.0139 bar}
