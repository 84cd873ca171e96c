"""Work for the workers' tests. A worker imports this module, so it imports little."""

import os
import time


def sleep(seconds, tell):
    tell(str(os.getpid()))
    time.sleep(seconds)
    return os.getpid()


def die(tell):
    os._exit(1)
