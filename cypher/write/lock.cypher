// Never committed. Until its transaction ends, the constraint makes others with this key wait.
CREATE (:PipelineLock {key: $key})
