# Build from the checkout's root: docker build -f docker/Dockerfile .
FROM python:3.11-slim

COPY pyproject.toml constraints.txt README.md config.yaml /source/
COPY cypher /source/cypher
COPY pipeline /source/pipeline
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source

# The container may run as any user, so its home must be writable by all.
RUN mkdir --mode=1777 /state /work
ENV HOME=/state
USER 1000:1000
WORKDIR /work

ENTRYPOINT ["pipeline"]
CMD ["run"]
