name: Dutta example 9.2
liquor: {cp: 0.946 kcal/kg/C}
feed: {flow: 2000 kg/h, solids: 10 %, temperature: 30 degC}
product: {solids: 40 %}
steam: {temperature: 115 degC}
train:
  effects: 1
  U: 2150 kcal/h/m2/C
  last_effect: {boiling_temperature: 75 degC}
  bpe: 3 K
