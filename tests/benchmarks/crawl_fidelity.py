"""How much of three real sites survives: python -m tests.benchmarks.crawl_fidelity"""

from tests.benchmarks.crawl_rig import fresh_controller
from tests.crawl.fidelity import REAL_SITES, Score, crawl_real_site


def main():
    print("Site     pages captured  code verbatim  headings kept  pages with navigation")
    with fresh_controller() as controller:
        for name, site in REAL_SITES.items():
            score, reachable = Score(), site.reachable()
            pages = crawl_real_site(controller, site)
            for file, markdown in pages.items():
                score.add(site, file, markdown)
            shares = (
                (len(reachable & pages.keys()), len(reachable)),
                (score.code_blocks - len(score.lost_code), score.code_blocks),
                (score.headings - len(score.lost_headings), score.headings),
            )
            cells = "".join(f"{kept}/{total}".rjust(15) for kept, total in shares)
            print(f"{name:<8}{cells}{len(dict(score.navigation)):23}")


if __name__ == "__main__":
    main()
