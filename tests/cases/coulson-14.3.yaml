name: Coulson and Richardson example 14.3
liquor: water
feed: {flow: 1 kg/s, solids: 1 %, temperature: 100 degC}
product: {solids: 10 %}
steam: {pressure: 1000 kPa}
train:
  effects: 1
  U: 2000 W/m2/K
  last_effect: {pressure: 101.3 kPa}
  thermocompressor:
    suction_effect: 1
    discharge: {pressure: 135 kPa}
