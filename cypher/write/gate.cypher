// Holds the constraint's lock on these keys until the transaction ends, and leaves no node.
UNWIND $keys AS key
CREATE (lock:PipelineLock {key: key})
DELETE lock
