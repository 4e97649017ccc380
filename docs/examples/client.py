"""A source, a forecaster and an actuator for las, on Confluent's own Python client.

usage: client.py SCHEMA_DIR [BOOTSTRAP_SERVER [REGISTRY_URL [TOPIC_PREFIX]]]

It expects `las schedule --step 1s --deadline 5s`. It publishes a forecast and three seconds of
work for the key "example", then prints that key's commands until the work is done.
"""

import sys
import time
import uuid
from datetime import datetime, timezone

from confluent_kafka import Consumer, Producer, avro
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

KEY = "example"
SECONDS = 3
WORK_PER_SECOND = 50.0


def at(seconds):
    return datetime.fromtimestamp(seconds, timezone.utc)


def main(schemas, bootstrap="127.0.0.1:9092", registry="http://127.0.0.1:8081", prefix="las"):
    serializer = MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry}))
    # murmur2_random places keys as Java does. With another partitioner, las passes records on itself.
    producer = Producer({"bootstrap.servers": bootstrap, "partitioner": "murmur2_random", "enable.idempotence": True})

    def send(topic, schema, record):
        topic = f"{prefix}.{topic}"
        value = serializer.encode_record_with_schema(topic, avro.load(f"{schemas}/{schema}.avsc"), record)
        producer.produce(topic, key=KEY, value=value)  # The key is plain text, not Avro.
        producer.flush()

    started = time.time()
    send("prediction-updates", "PredictionUpdate", {
        "issuedAt": at(started),  # When it was made, never the time that it is about.
        "start": at(int(started) + 1),
        "stepMillis": 1000,
        "work": [WORK_PER_SECOND] * SECONDS + [0.0] * 20,
        "replayId": None,
    })
    for _ in range(SECONDS):
        time.sleep(1)
        send("job-arrivals", "JobArrival", {
            "time": at(time.time()), "work": WORK_PER_SECOND, "deadlineMillis": None, "replay": None,
        })

    consumer = Consumer({
        "bootstrap.servers": bootstrap,
        "group.id": f"example-{uuid.uuid4()}",
        "auto.offset.reset": "earliest",
        "isolation.level": "read_committed",  # Without it, a command that was rolled back can show up.
    })
    consumer.subscribe([f"{prefix}.speed-commands"])
    arrived = 0.0
    while True:
        message = consumer.poll(60)
        if message is None or message.error():
            sys.exit("No command came. Is `las schedule --step 1s --deadline 5s` running?")
        command = serializer.decode_message(message.value())
        if command["key"] != KEY or command["replayId"] is not None or command["validFrom"] < at(started):
            continue
        # An actuator would also skip a command past validUntil, and fall back when none follows.
        print(f"step={command['step']} work={command['work']} speed={command['speed']}"
              f" predicted={command['predictedWork']}")
        arrived += command["arrivedWork"]
        if arrived >= SECONDS * WORK_PER_SECOND and command["backlog"] == 0:
            break
    consumer.close()


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
