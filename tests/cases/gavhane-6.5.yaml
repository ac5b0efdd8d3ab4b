name: Gavhane example 6.5
liquor: water
feed: {flow: 5000 kg/h, solids: 10 %, temperature: 313 K}
product: {solids: 40 %}
steam: {temperature: 407 K}
train:
  effects: 1
  U: 1750 W/m2/K
  last_effect: {saturation_temperature: 373 K}
