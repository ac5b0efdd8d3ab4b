name: Computed U of Robert bodies on cane juice, on a made-up duty
liquor: {name: sucrose, purity: 85 %}
feed: {flow: 200 t/h, solids: 12 %, temperature: 112 degC}
product: {solids: 65 %}
steam: {temperature: 121 degC}
train:
  effects: 5
  evaporator: short-tube
  U: computed
  last_effect: {saturation_temperature: 57 degC}
