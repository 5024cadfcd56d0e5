// Holds the constraint's lock on this key until the transaction ends, and leaves no node.
CREATE (lock:PipelineLock {key: $key})
DELETE lock
