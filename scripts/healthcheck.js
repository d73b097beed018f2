// The container's health check: whether the server on XDMS_PORT answers /healthz, over HTTP or HTTPS.
import http from 'node:http';
import https from 'node:https';

// The certificate names the service and not 127.0.0.1, and nothing secret is sent.
const options = { host: '127.0.0.1', port: process.env.XDMS_PORT || 8080, path: '/healthz', rejectUnauthorized: false };

const answers = (client) =>
  new Promise((resolve) => {
    const request = client.get(options, ({ statusCode }) => resolve(statusCode === 200));
    // A server that demands a client certificate is alive too.
    request.on('error', ({ code }) => resolve(code === 'ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED'));
  });

process.exit((await answers(http)) || (await answers(https)) ? 0 : 1);
