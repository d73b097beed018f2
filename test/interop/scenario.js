// The SIPp scenario of a radio. Words in square brackets are SIPp's own.

const send = (lines, attributes = '') => `<send${attributes}><![CDATA[\n${lines.join('\n')}\n\n]]></send>`;

const subscribe = (uri, sequence, expires, transport, rest) =>
  send(
    [
      `SUBSCRIBE ${uri} SIP/2.0`,
      'Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]',
      'Max-Forwards: 70',
      'From: <sip:radio@example.org>;tag=[pid]',
      'To: <sip:cms@example.org>[peer_tag_param]',
      'Call-ID: [call_id]',
      `CSeq: ${sequence} SUBSCRIBE`,
      `Contact: <sip:radio@[local_ip]:[local_port];transport=${transport}>`,
      'Event: xcap-diff;diff-processing=aggregate',
      `Expires: ${expires}`,
      ...rest,
    ],
    ' retrans="500"',
  );

// Each NOTIFY goes to the log whole, for the test to judge.
const NOTIFIED = `<recv request="NOTIFY"><action>
<ereg regexp=".*" search_in="msg" assign_to="notify"/><log message="[$notify]"/>
</action></recv>
${send(['SIP/2.0 200 OK', '[last_Via:]', '[last_From:]', '[last_To:]', '[last_Call-ID:]', '[last_CSeq:]', 'Content-Length: 0'])}`;

/** Subscribes with `body`, waits for one change, refreshes without a body, and unsubscribes. */
export function scenario(notifierPort, transport, { type, body }) {
  const uri = `sip:cms@127.0.0.1:${notifierPort};transport=${transport}`;
  const refresh = (sequence, expires) =>
    subscribe('[next_url]', sequence, expires, transport, ['[routes]', 'Content-Length: 0']);
  return `<?xml version="1.0" encoding="UTF-8"?>
<scenario name="xcap-diff subscriber">
${subscribe(uri, 1, 4294967295, transport, [`Content-Type: ${type}`, 'Content-Length: [len]', '', body.replaceAll('\r', '')])}
<recv response="200" rrs="true"/>
${NOTIFIED}
${NOTIFIED}
${refresh(2, 600)}
<recv response="200"/>
${NOTIFIED}
${refresh(3, 0)}
<recv response="200"/>
${NOTIFIED}
</scenario>`;
}
