# A worker that can run users' Python methods. Build deploy/Dockerfile first, and then:
#
#   docker build --build-arg BASE=armar:0.3.0 --tag armar-python:0.3.0 deploy/python
ARG BASE=armar:0.3.0
FROM ${BASE}
USER root
COPY requirements.txt /opt/requirements.txt
RUN apt-get update \
  && apt-get install --yes --no-install-recommends python3-venv \
  && rm -rf /var/lib/apt/lists/* \
  && python3 -m venv /opt/python \
  && /opt/python/bin/pip install --no-cache-dir --requirement /opt/requirements.txt
# The root is read-only, and some packages keep caches in the home folder.
ENV ARMAR_PYTHON=/opt/python/bin/python HOME=/tmp
USER 1654:1654
