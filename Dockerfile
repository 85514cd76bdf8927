FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml requirements.lock README.md LICENSE* ./
COPY migrations migrations
COPY service service
RUN python -m venv /opt/alphalock \
 && /opt/alphalock/bin/pip install --no-cache-dir --constraint requirements.lock ".[postgres,sas,cluster]"

FROM python:3.11-slim
# A new volume takes the owner and mode of the folder that it is mounted on.
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin alphalock \
 && install --directory --owner alphalock --group alphalock --mode 0700 /data /keys
COPY --from=build /opt/alphalock /opt/alphalock
ENV PATH=/opt/alphalock/bin:$PATH \
    ALPHALOCK_DATA_DIR=/data \
    ALPHALOCK_KEYS_DIR=/keys \
    OPENBLAS_NUM_THREADS=1
USER 10001
WORKDIR /data
VOLUME ["/data", "/keys"]
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=8s --start-period=60s \
    CMD ["python", "-c", "import http.client as h, sys; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/readyz'); sys.exit(c.getresponse().status != 200)"]
CMD ["alphalock", "serve", "--host", "0.0.0.0"]
