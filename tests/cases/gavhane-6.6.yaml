name: Gavhane example 6.6
liquor: water
feed: {flow: 5000 kg/h, solids: 1 %, temperature: 303 K}
product: {solids: 2 %}
steam: {temperature: 383 K}
train:
  effects: 1
  U: free
  last_effect: {saturation_temperature: 373 K}
  area: 69 m2
