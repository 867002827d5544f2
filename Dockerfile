FROM python:3.11-slim

# For the briefing's pictures: a face with Calibri's widths, and the scripts that names are in.
RUN apt-get update \
  && apt-get install -y --no-install-recommends fonts-crosextra-carlito fonts-noto-cjk fonts-noto-core \
  && rm -rf /var/lib/apt/lists/*
RUN useradd --create-home --uid 1000 knockon \
  && install -d -o knockon -m 700 /data /var/cache/matplotlib
WORKDIR /app
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .
# The server may not write here, so every job would otherwise compile the code again.
RUN chmod -R a+rX . && pip install --no-cache-dir --no-deps --editable . && python -m compileall -q .

USER knockon
ENV KNOCKON_HOME=/data KNOCKON_HOST=0.0.0.0 KNOCKON_PORT=8050
ENV OPENBLAS_NUM_THREADS=1 MPLCONFIGDIR=/var/cache/matplotlib
# This lists the fonts, so that the first briefing need not.
RUN python -c "import matplotlib.font_manager"
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
  CMD ["python", "-c", "import urllib.request as u; u.build_opener(u.ProxyHandler({})).open('http://127.0.0.1:8050/healthz', timeout=4)"]
CMD ["gunicorn", "-c", "python:netcore.cli.gunicorn", "--bind", "0.0.0.0:8050"]
