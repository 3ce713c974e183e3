// Carries sessions between pages and the controller.

export {};
