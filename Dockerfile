FROM python:3.11-slim

RUN useradd --create-home --uid 1000 knockon && install -d -o knockon -m 700 /data
WORKDIR /app
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps --editable .

USER knockon
ENV KNOCKON_HOME=/data KNOCKON_HOST=0.0.0.0 KNOCKON_PORT=8050 OPENBLAS_NUM_THREADS=1
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
  CMD ["python", "-c", "import urllib.request as u; u.build_opener(u.ProxyHandler({})).open('http://127.0.0.1:8050/healthz', timeout=4)"]
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "--workers", "2", "--threads", "4", "--preload", "--timeout", "120", "--limit-request-line", "8190", "app:server"]
