# tools/check_image.py follows these steps without Docker. Keep to the instructions that it knows.
# The full image has the compiler for the file reader's C module.
FROM python:3.11 AS build
COPY . /src
RUN python -m venv /opt/spreadplot
RUN /opt/spreadplot/bin/pip install --quiet --no-cache-dir --disable-pip-version-check \
    -c /src/constraints.txt "/src[hosting,spss]"

FROM python:3.11-slim
# For figures: a font with Arial's widths, and one for Chinese, Japanese and Korean.
RUN apt-get update && apt-get install --yes --no-install-recommends \
    fonts-liberation fonts-noto-cjk && rm -r /var/lib/apt/lists/*
COPY --from=build /opt/spreadplot /opt/spreadplot
RUN useradd --uid 10001 --no-create-home --home-dir /data spreadplot
RUN install -d -m 700 -o 10001 /data
ENV PATH=/opt/spreadplot/bin:$PATH SPREADPLOT_HOME=/data SPREADPLOT_HOST=0.0.0.0
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s CMD ["python", "-c", \
    "import http.client as h; from spreadplot.settings import Settings; c = h.HTTPConnection('127.0.0.1', Settings.from_environment().port); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["spreadplot", "--no-browser"]
