"""Phase I of the basic algorithm in SimPy: the speed that a general simulator gives."""

import random
import time
from collections import Counter
from collections.abc import Generator

import simpy

DEVICES = 1000
SLOTS = 3200
LISTENS = 30

Steps = Generator[simpy.Event, None, bool]


class Channel:
    """A No-CD channel that counts the actions taken on it."""

    def __init__(self) -> None:
        self.clock = simpy.Environment()
        self.senders: Counter[int] = Counter()
        self.actions = 0

    def transmit(self, when: int) -> Steps:
        yield self.clock.timeout(when - self.clock.now)
        self.senders[when] += 1
        self.actions += 1
        return False

    def listen(self, when: int) -> Steps:
        # Half a round late, so that every sender of the round has acted.
        yield self.clock.timeout(when + 0.5 - self.clock.now)
        self.actions += 1
        return self.senders[when] == 1


def device(channel: Channel, coins: random.Random) -> Steps:
    own = coins.randrange(SLOTS)
    others = {(own + coins.randrange(1, SLOTS)) % SLOTS for _ in range(LISTENS)}
    has_id = False
    for slot in sorted(others | {own}):
        if slot == own:
            yield from channel.transmit(2 * slot)
            has_id = yield from channel.listen(2 * slot + 1)
        elif (yield from channel.listen(2 * slot)):
            yield from channel.transmit(2 * slot + 1)
    return has_id


def actions_per_second(trials: int) -> float:
    coins, actions, started = random.Random(1), 0, time.perf_counter()
    for _ in range(trials):
        channel = Channel()
        for _ in range(DEVICES):
            channel.clock.process(device(channel, coins))
        channel.clock.run()
        actions += channel.actions
    return actions / (time.perf_counter() - started)
