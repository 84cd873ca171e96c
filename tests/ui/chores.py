"""Work for the workers' tests. A worker imports this module, so it imports little."""

import os
import time


def sleep(seconds, on_progress):
    on_progress(str(os.getpid()))
    time.sleep(seconds)
    return os.getpid()


def die(on_progress):
    os._exit(1)
