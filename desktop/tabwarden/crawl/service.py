"""Starts and steers crawls, one at a time."""

import asyncio
import time

from tabwarden.core.signals import Signal
from tabwarden.crawl.discovery import traps
from tabwarden.crawl.discovery.urls import is_on_any, key_of, split, typed_url
from tabwarden.crawl.engine.dependencies import Dependencies
from tabwarden.crawl.engine.standby import Standby
from tabwarden.crawl.engine.supervisor import Supervisor
from tabwarden.crawl.http.cache import Cache
from tabwarden.crawl.model import CrawlRequest, Job, Status
from tabwarden.crawl.store.jobs import Jobs
from tabwarden.crawl.store.pages import Pages
from tabwarden.crawl.store.retention import sweep
from tabwarden.crawl.store.secrets import Secrets
from tabwarden.errors import Conflict, Invalid

_PAUSE_ANSWERS_WITHIN = 5


class Crawls:
    def __init__(self, surroundings: Dependencies) -> None:
        #: The id of a job that appeared, moved on or went.
        self.changed = Signal[str]()
        #: A job that ended without being told to.
        self.finished = Signal[Job]()
        self.pages = Pages(surroundings.db)
        self._dependencies = surroundings
        self._jobs = Jobs(surroundings.db)
        self._secrets = Secrets(surroundings.db, surroundings.vault)
        self._supervisor: Supervisor | None = None
        self._standby = Standby()
        self._sweep: asyncio.Task[None] | None = None
        self._steering = asyncio.Lock()
        self._is_closed = False
        self._jobs.interrupt_abandoned()

    async def close(self) -> None:
        self._is_closed = True
        await self._halt()
        await self._standby.close()
        self._jobs.interrupt_abandoned()
        if self._sweep:
            self._sweep.cancel()
            await asyncio.wait([self._sweep])

    def jobs(self) -> list[Job]:
        return [self._live(job) for job in self._jobs.all()]

    def ids(self) -> list[str]:
        return self._jobs.ids()

    def job(self, job_id: str) -> Job:
        return self._live(self._jobs.get(job_id))

    async def wait(self, job_id: str, seconds: float) -> Job:
        """The job, as soon as it stops running or the time is up."""
        job = self.job(job_id)
        if seconds and self._supervisor and self._supervisor.job_id == job.id:
            await self._supervisor.wait(seconds)
            return self.job(job_id)
        return job

    @property
    def is_busy(self) -> bool:
        return self._jobs.active() is not None

    @property
    def is_at_full_speed(self) -> bool:
        """Whether a crawl runs that was asked to go as fast as it can."""
        return self._supervisor is not None and self._supervisor.is_at_full_speed

    def due(self, now: float) -> Job | None:
        """The job whose schedule has waited longest."""
        return self._jobs.due(now)

    def repeat(self, job_id: str, hours: float | None) -> Job:
        """Any job of a series can end its schedule, since that moves on with each run."""
        job = self._jobs.get(job_id)
        holders = self._jobs.with_schedule()
        self._jobs.end_schedule(job.id)
        request = job.request.model_copy(update={"repeat_hours": hours})
        self._jobs.set_schedule(job.id, request, time.time())
        for each in (*holders, job.id):
            self.changed.emit(each)
        return self.job(job.id)

    def prepare(self) -> None:
        """A crawl is about to be asked for."""
        if self._supervisor is None and not self._is_closed:
            self._standby.prepare()

    async def start(self, request: CrawlRequest, *, is_scheduled: bool = False) -> Job:
        request = request.model_copy(update={"urls": _base_urls(request.urls)})
        _check_selectors(request)
        async with self._steering:
            await self._make_way(request)
            sealed = await self._secrets.seal(request)
            holders = self._jobs.with_schedule()
            job = self._jobs.create(request, time.time(), sealed, is_scheduled=is_scheduled)
            for holder_id in holders:
                self.changed.emit(holder_id)
            for old_id in self._jobs.surplus(job.id):
                self._forget(old_id)
            return self._launch(job.id, await self._secrets.unsealed(job.id, job.request))

    async def pause(self, job_id: str) -> Job:
        async with self._steering:
            job = self._expect(job_id, "paused", Status.IN_PROGRESS, Status.PAUSED)
            self._jobs.set_status(job.id, Status.PAUSED)
            if self._supervisor:
                self._supervisor.wind_down()
            self.changed.emit(job.id)
        return await self.wait(job.id, _PAUSE_ANSWERS_WITHIN)

    async def resume(self, job_id: str) -> Job:
        async with self._steering:
            job = self._expect(job_id, "resumed", Status.PAUSED, Status.INTERRUPTED)
            await self._make_way(job.request, job.id)
            return self._launch(job.id, await self._secrets.unsealed(job.id, job.request))

    async def cancel(self, job_id: str) -> Job:
        async with self._steering:
            job = self._expect(job_id, "cancelled", Status.IN_PROGRESS, Status.PAUSED)
            self._jobs.set_status(job.id, Status.INTERRUPTED, "Cancelled", time.time())
            if job.next_run_at and not job.is_scheduled:
                self._jobs.end_schedule(job.id)
            await self._halt()
            self.changed.emit(job.id)
            return self.job(job.id)

    async def retry(self, job_id: str) -> Job:
        async with self._steering:
            job = self._jobs.get(job_id)
            if job.status is Status.IN_PROGRESS:
                raise Conflict(f"Crawl job {job.id} is still running. Pause it, or let it finish")
            if not job.can_retry:
                raise Conflict(f"Crawl job {job.id} has no failed pages")
            await self._make_way(job.request, job.id)
            request = await self._secrets.unsealed(job.id, job.request)
            self._jobs.queue_failed(job.id)
            return self._launch(job.id, request)

    async def delete(self, job_id: str) -> Job:
        async with self._steering:
            job = self._jobs.get(job_id)
            if job.status.is_active:
                raise Conflict(f"Crawl job {job.id} is {_said(job.status)}. Cancel it first")
            self._forget(job.id)
            self.tidy()
            return job

    def clear_cache(self) -> int:
        if self._supervisor:
            raise Conflict("The cache is in use. Pause the crawl, or let it finish")
        count = Cache(self._dependencies.db).clear()
        self.tidy()
        return count

    def tidy(self) -> None:
        """Applies the retention rules in the background, unless a crawl is running."""
        self._stop_tidying()
        if self._supervisor is None and not self._is_closed:
            self._sweep = asyncio.create_task(sweep(self._dependencies.db, time.time()))

    def _stop_tidying(self) -> None:
        if self._sweep:
            self._sweep.cancel()

    async def _make_way(self, request: CrawlRequest, own_id: str | None = None) -> None:
        active = self._jobs.active()
        if active and active.id != own_id:
            advice = "Resume" if active.status is Status.PAUSED else "Wait for"
            raise Conflict(
                f"Only one crawl can be active, and job {active.id} ({active.site}) is"
                f" {_said(active.status)}. {advice} it or cancel it"
            )
        if request.session:
            await self._check_session(request.session, request.urls)
        await self._halt()

    async def _check_session(self, name: str, urls: list[str]) -> None:
        grant = await self._dependencies.credentials(name)
        if not any(is_on_any(url, grant.origins) for url in urls):
            origin = split(urls[0]).origin
            raise Invalid(f"The session {name} is not allowed on {origin}. Allow that origin first")

    async def _halt(self) -> None:
        if self._supervisor:
            await self._supervisor.abort()

    def _launch(self, job_id: str, unsealed: CrawlRequest) -> Job:
        self._stop_tidying()
        self._jobs.set_status(job_id, Status.IN_PROGRESS)
        job = self._jobs.get(job_id)
        to_run = job.model_copy(update={"request": unsealed})
        self._supervisor = Supervisor(
            to_run, self._dependencies, self.changed.emit, self._ended, self._standby.take()
        )
        self.changed.emit(job.id)
        return job

    def _ended(self, supervisor: Supervisor) -> None:
        if self._supervisor is supervisor:
            self._supervisor = None
        job = self.job(supervisor.job_id)
        self.changed.emit(job.id)
        if not job.status.is_active and not supervisor.was_stopped:
            self.finished.emit(job)
        self.tidy()

    def _expect(self, job_id: str, action: str, *statuses: Status) -> Job:
        job = self._jobs.get(job_id)
        if job.status not in statuses:
            raise Conflict(f"Crawl job {job.id} is {_said(job.status)}, so it cannot be {action}")
        return job

    def _forget(self, job_id: str) -> None:
        self._jobs.delete(job_id)
        self.changed.emit(job_id)

    def _live(self, job: Job) -> Job:
        return (
            self._supervisor.live(job)
            if self._supervisor and self._supervisor.job_id == job.id
            else job
        )


def _said(status: Status) -> str:
    return status.label.lower()


def _check_selectors(request: CrawlRequest) -> None:
    for selector in filter(None, [request.content, *request.drop]):
        from tabwarden.crawl.extract.frame.chosen import problem_with

        if problem := problem_with(selector):
            raise Invalid(f"{selector!r} is not a CSS selector that can be used: {problem}")


def _base_urls(typed: list[str]) -> list[str]:
    by_key: dict[str, str] = {}
    for url in map(typed_url, filter(str.strip, typed)):
        if reason := traps.malformed(url):
            raise Invalid(reason)
        by_key.setdefault(key_of(url), url)
    if not by_key:
        raise Invalid("Give at least one URL to crawl")
    return list(by_key.values())
