# The first three keys fit the container; keep them. Add your equipment as in docs/examples.
data_dir: /var/lib/edge-controller
mqtt: { url: "mqtt://mosquitto:1883", username: home, password: { env: MQTT_PASSWORD } }
web: { listen: "0.0.0.0:8080", password: { env: WEB_PASSWORD } }

name: home
timezone: Europe/Berlin

tariff:
  currency: EUR
  import: { source: fixed, price: 0.30 }
  export: { source: fixed, price: 0.08 }

grid:
  main_fuse_a: 25
  device: { profile: shelly-pro-3em, topic: shellypro3em-a1b2c3 }
