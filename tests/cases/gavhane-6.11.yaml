name: Gavhane example 6.11
liquor: {cp: 3.77 kJ/kg/K}
feed: {flow: 10000 kg/h, solids: 9 %, temperature: 309 K}
product: {solids: 47 %}
steam: {temperature: 442.7 K}
train:
  effects: 2
  U: [2326 W/m2/K, 1744.5 W/m2/K]
  last_effect: {saturation_temperature: 326.3 K}
  liquor_path: backward
