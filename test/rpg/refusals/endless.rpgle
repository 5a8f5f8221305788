**FREE
// IBM i 7.5 refuses a main procedure that neither sets *INLR nor returns.
dsply 'again';
