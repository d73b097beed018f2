import { PROTECTIONS } from '../../documents/tasks/startup-tasks.js';
import { TITLES, type Service } from '../../mc/services.js';
import type { Address } from '../../xcap/address.js';
import { fail, type Remark, type Step } from './report.js';
import { lookUp, remarksOn } from './spellings.js';
import { stepOf, stumble, type Answer, type Walk } from './walk.js';

const SHORT_NAME = 'service-config.xml';

/** `organisation` is that of the user's profile, whose folder may hold the configuration. */
export async function serviceStep(walk: Walk, service: Service, organisation: string | undefined): Promise<Step> {
  const heading = {
    step: 'service-configuration',
    service,
    title: `${TITLES[service]} service configuration`,
  } as const;
  const at = (name: string): Address => ({ auid: `org.3gpp.${service}.service-config`, xui: '', name });
  const standard = service === 'mcptt' ? SHORT_NAME : `${service}-${SHORT_NAME}`;
  const lookup = await lookUp(
    walk,
    [
      { address: at(SHORT_NAME), clients: service === 'mcptt' ? ['mcop', 'openmcx'] : ['openmcx'] },
      ...(standard === SHORT_NAME ? [] : [{ address: at(standard), isStandard: true }]),
      ...(organisation ? [{ address: at(`${organisation}/${standard}`) }] : []),
    ],
    service === 'mcptt' ? 'Store one there.' : 'Store one there, or add profile-aliases to compat.',
  );
  const { answer, path } = lookup;
  if (!answer)
    return stepOf(heading, path, [fail(`There is nothing at ${path}.`, 'Store a service configuration there.')]);
  return stepOf(heading, answer, await remarksOn(walk, lookup, (one) => stumblesIn(walk, service, one)));
}

async function stumblesIn(walk: Walk, service: Service, { body }: Answer): Promise<Remark[]> {
  const { missingPriorities: missing, protectsSignalling } = await walk.context.work('serviceFacts', body, body.length);
  const remarks: Remark[] = [];
  if (missing.length > 0) {
    const cause = `It lacks ${missing.map((name) => `<${name}>`).join(', ')}.`;
    // Only MCData's schema does without them.
    const [place, isFault] = service === 'mcdata' ? ['the <anyExt> of <on-network>', false] : ['<on-network>', true];
    remarks.push(
      stumble(walk, 'openmcx', { cause, cure: `State all three resource priorities in ${place}.` }, isFault),
    );
  }
  if (protectsSignalling) {
    const cause = 'Signalling protection is on, as it is unless stated otherwise.';
    const cure = `For a client without keys, set <${PROTECTIONS.join('> and <')}> to false in <signalling-protection>.`;
    remarks.push(stumble(walk, 'openmcx', { cause, cure }));
  }
  return remarks;
}
