CREATE CONSTRAINT pipeline_lock IF NOT EXISTS FOR (lock:PipelineLock) REQUIRE lock.key IS UNIQUE
