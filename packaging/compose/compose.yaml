# The controller with a Mosquitto of its own. Edit site.yaml, then, in this folder:
#   printf 'MQTT_PASSWORD=%s\nWEB_PASSWORD=%s\n' FIRST SECOND > .env
#   docker compose up --build --detach
services:
  edge-controller:
    build: { context: ../.., dockerfile: Dockerfile.arm64, args: [COMMIT] }
    restart: unless-stopped
    init: true
    # Handing back slow devices takes up to 40 s. Docker's default would kill it after 10.
    stop_grace_period: 60s
    depends_on: [mosquitto]
    environment:
      MQTT_PASSWORD: ${MQTT_PASSWORD:?set it in .env}
      WEB_PASSWORD: ${WEB_PASSWORD:?set it in .env}
    ports: ["8080:8080"]
    volumes:
      - ./site.yaml:/etc/edge-controller/site.yaml:ro
      - state:/var/lib/edge-controller
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # For RS-485 or an I2C relay board, with the numbers that 'getent group dialout i2c' prints on the host:
    # devices: [/dev/ttyUSB0, /dev/i2c-1]
    # group_add: ["20", "994"]

  mosquitto:
    image: eclipse-mosquitto:2
    restart: unless-stopped
    # Meters and plugs log in as the user 'home', as the controller does.
    command:
      - sh
      - -ec
      - |
        rm -f /mosquitto/data/passwords
        mosquitto_passwd -b -c /mosquitto/data/passwords home "$$MQTT_PASSWORD"
        chown mosquitto:mosquitto /mosquitto/data/passwords
        exec mosquitto -c /mosquitto/config/mosquitto.conf
    environment:
      MQTT_PASSWORD: ${MQTT_PASSWORD:?set it in .env}
    ports: ["1883:1883"]
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - broker:/mosquitto/data

volumes:
  state:
  broker:
