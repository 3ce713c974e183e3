"""The writes that a session takes."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field

from tabwarden.sessions.addresses import Endpoint
from tabwarden.sessions.model import ClientSecret, Identifier, Origins, Session, User

MAX_TOKEN_LENGTH = 16_000
LONGEST_LIFETIME_SECONDS = 10 * 365 * 86_400


def checked_token(text: str) -> str:
    """It must fit in a header and print on a terminal."""
    token = text.strip()
    if not (token and token.isascii() and token.isprintable()):
        raise ValueError("must be printable ASCII, and not empty")
    return token


def _blank_as_absent(value: object) -> object:
    return None if isinstance(value, str) and not value.strip() else value


def _user_fields_only(value: object) -> object:
    """Other libraries' exports say much more about the user than we keep."""
    if not isinstance(value, dict):
        return value
    return {key: each for key, each in value.items() if key in User.model_fields}


Token = Annotated[str, Field(max_length=MAX_TOKEN_LENGTH), AfterValidator(checked_token)]
Seconds = Annotated[float, Field(allow_inf_nan=False)]
_OPTIONAL = BeforeValidator(_blank_as_absent)


class Tokens(BaseModel):
    """Named as a token endpoint names them, so that its reply can be passed on as it came."""

    access_token: Token = Field(repr=False)
    refresh_token: Annotated[Token | None, _OPTIONAL] = Field(default=None, repr=False)
    expires_in: Annotated[Seconds | None, _OPTIONAL] = None


class Provider(BaseModel):
    token_endpoint: Endpoint
    client_id: Identifier
    revocation_endpoint: Annotated[Endpoint | None, _OPTIONAL] = None
    #: How a client secret is sent, if there is one.
    auth_method: Literal["client_secret_basic", "client_secret_post"] = "client_secret_basic"


class Import(Provider, Tokens):
    """A sign-in that was made elsewhere."""

    client_secret: ClientSecret = None
    user: Annotated[User | None, BeforeValidator(_user_fields_only)] = None
    #: Read for the user, if none is given, and not kept.
    id_token: str | None = Field(default=None, max_length=MAX_TOKEN_LENGTH, repr=False)
    origins: Origins = []


class UpdateTokens(BaseModel):
    type: Literal["UPDATE_TOKENS"]
    tokens: Tokens


class UpdateUser(BaseModel):
    type: Literal["UPDATE_USER"]
    #: Fields that are left out stay as they are; null clears one.
    user: User


class UpdateActivity(BaseModel):
    type: Literal["UPDATE_ACTIVITY"]


class ClearSession(BaseModel):
    type: Literal["CLEAR_SESSION"]


class SaveSession(BaseModel):
    """The whole session. A reader is shown no tokens, so those that it leaves out are kept."""

    type: Literal["SAVE_SESSION"]
    #: The version that the writer last saw.
    version: int = Field(ge=0)
    user: User | None = None
    tokens: Tokens | None = None
    provider: Provider | None = None


Operation = Annotated[
    UpdateTokens | UpdateUser | UpdateActivity | ClearSession | SaveSession,
    Field(discriminator="type"),
]


class OperationRequest(BaseModel):
    request_id: str = Field(default="", max_length=100)
    operation: Operation


class OperationAnswer(BaseModel):
    request_id: str
    session: Session
