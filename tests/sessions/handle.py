"""One session, reached through the API."""

from tests.rig.waiting import until


class Handle:
    def __init__(self, controller, name="work"):
        self.controller, self.name = controller, name
        self.path = f"/sessions/{name}"

    def request(self, method, rest="", body=None):
        return self.controller.request(method, self.path + rest, json=body)

    def take_over(self, sign_in):
        self.controller.call("PUT", self.path, sign_in)
        return self

    def read(self):
        return self.controller.get(self.path)

    def becomes(self, **wanted):
        return until(lambda: wanted.items() <= (seen := self.read()).items() and seen)

    def ask_token(self, rejected=None):
        return self.request("POST", "/token", {"rejected": rejected})

    def token(self, rejected=None):
        response = self.ask_token(rejected)
        assert response.is_success, response.text
        return response.json()["access_token"]

    def refresh(self):
        return self.request("POST", "/refresh")

    def operate(self, kind, **fields):
        return self.request("POST", "/operations", {"operation": {"type": kind, **fields}})

    def timeline(self):
        return self.controller.get(self.path + "/timeline")

    def notices(self):
        """Titles of the notifications about it."""
        return [each["title"] for each in self.controller.feed("notices") if self.name in str(each)]
