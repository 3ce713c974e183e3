// Renders pages for a crawl.

export {};
