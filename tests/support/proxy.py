"""A loopback TCP proxy that a test can cut, to lose a database without stopping it."""

import socket
import threading
from contextlib import suppress


class Proxy:
    def __init__(self, host, port):
        self._target = (host, port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._sockets = []
        self._is_cut = False
        self._last_words = ()
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self._is_cut = True
        while self._sockets:
            _hang_up(self._sockets.pop())

    def cut_after(self, *words):
        """Once one connection has sent the database these bytes, in this order, lose the answer."""
        self._last_words = words

    def mend(self):
        self._is_cut, self._last_words = False, ()

    def close(self):
        self.cut()
        _hang_up(self._listener)

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                if self._is_cut:
                    _hang_up(near)
                    continue
                far = socket.create_connection(self._target)
                self._sockets += [near, far]
                threading.Thread(target=self._send, args=(near, far), daemon=True).start()
                threading.Thread(target=self._answer, args=(far, near), daemon=True).start()

    def _send(self, near, far):
        heard = 0
        with suppress(OSError):
            while message := near.recv(65536):
                if self._last_words[heard:] and self._last_words[heard] in message:
                    heard += 1
                    self._is_cut |= heard == len(self._last_words)
                far.sendall(message)
        _hang_up(far)

    def _answer(self, far, near):
        with suppress(OSError):
            while (message := far.recv(65536)) and not self._is_cut:
                near.sendall(message)
        _hang_up(near)


def _hang_up(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()
