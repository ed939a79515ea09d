// What start-up.js imports where there is no logger.
