FROM python:3.13-slim-trixie AS build
WORKDIR /src
COPY . .
RUN python -m venv /opt/venv \
    && /opt/venv/bin/pip install --no-cache-dir --constraint constraints.txt ".[redis]" \
    && /opt/venv/bin/python -m components.web.packing

FROM python:3.13-slim-trixie
COPY --from=build /opt/venv /opt/venv
ENV PATH=/opt/venv/bin:$PATH LIFELOSS_HOST=0.0.0.0 LIFELOSS_PORT=8050
USER 10001:10001
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=15s \
    CMD ["python", "-c", "import http.client, os, sys; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['LIFELOSS_PORT'])); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]
# The command runs gunicorn.
CMD ["lifeloss"]
