import threading
from concurrent.futures import ThreadPoolExecutor

from corrlib._core.caching import cached_property


def test_two_objects_compute_a_cached_property_at_the_same_time():
    both_computing = threading.Barrier(2, timeout=20)

    class Slow:
        @cached_property
        def turn(self):
            return both_computing.wait()

    objects = Slow(), Slow()
    with ThreadPoolExecutor(2) as pool:
        turns = list(pool.map(lambda each: each.turn, objects))
    assert sorted(turns) == [0, 1]
    assert [each.turn for each in objects] == turns
