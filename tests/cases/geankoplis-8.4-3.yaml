name: Geankoplis example 8.4-3
liquor: naoh
feed: {flow: 4536 kg/h, solids: 20 %, temperature: 60 degC}
product: {solids: 50 %}
steam: {pressure: 172.4 kPa}
train:
  effects: 1
  U: 1560 W/m2/K
  last_effect: {pressure: 11.7 kPa}
