import { isDeepStrictEqual } from 'node:util';
import { INITIAL_AUID } from '../../mc/configuration/xcap-roots.js';
import { TITLES, type Service } from '../../mc/services.js';
import { normalizeXui, type Address } from '../../xcap/address.js';
import { quote } from '../../xcap/refusal.js';
import { defaultProfileStep } from './default-profile-step.js';
import { fail, type Remark, type Step } from './report.js';
import { rootRemarks } from './roots.js';
import { lookUp, remarksOn, type Lookup } from './spellings.js';
import { skipped, stepOf, type Answer, type Heading, type Walk } from './walk.js';

// Stands for a device with no document of its own, which only a master for all can serve.
const ANY_DEVICE = 'any-device';
const CURE = 'Store one there, or store a master and set masterOwner.';

const at = (auid: string, xui: string, name: string): Address => ({ auid, xui: normalizeXui(xui), name });

/** Before sign-in: the initial configuration, and the default profile that it names. */
export async function initialSteps(walk: Walk): Promise<Step[]> {
  const heading = { step: 'initial-configuration', service: null, title: 'UE initial configuration' } as const;
  const { device = ANY_DEVICE } = walk;
  const lookup = await lookUp(
    walk,
    [
      { address: at(INITIAL_AUID, `sip:${device}`, device), isStandard: true },
      { address: at(INITIAL_AUID, device, device), clients: ['mcop'] },
    ],
    CURE,
  );
  const { answer, others } = lookup;
  if (!answer) return [absent(walk, heading, lookup), await defaultProfileStep(walk, undefined)];
  const [defaults, onRoots] = [[] as Step[], new Map<Answer, Remark[]>()];
  for (const one of [answer, ...others]) {
    const facts = await walk.context.work('initialFacts', one.body, one.body.length);
    const step = await defaultProfileStep(walk, facts);
    if (!isDeepStrictEqual(step, defaults[0])) defaults.push(step);
    onRoots.set(one, rootRemarks(facts, walk.reach));
  }
  return [stepOf(heading, answer, await remarksOn(walk, lookup, (one) => onRoots.get(one) ?? [])), ...defaults];
}

export async function ueStep(walk: Walk, service: Service): Promise<Step> {
  const heading = { step: 'ue-configuration', service, title: `${TITLES[service]} UE configuration` } as const;
  const { user, device = ANY_DEVICE } = walk;
  const auid = `org.3gpp.${service}.ue-config`;
  const lookup = await lookUp(
    walk,
    [
      { address: at(auid, user, device), isStandard: true },
      { address: at(auid, device, device), clients: service === 'mcptt' ? ['mcop'] : [] },
      // The name in conformance tests.
      { address: at(auid, user, `${service}-ue-configuration.xml`) },
    ],
    CURE,
  );
  return lookup.answer ? stepOf(heading, lookup.answer, await remarksOn(walk, lookup)) : absent(walk, heading, lookup);
}

function absent({ device }: Walk, heading: Heading, { path }: Lookup): Step {
  if (device === undefined)
    return skipped(heading, 'No device is named, and there is no master for all devices.', 'Name the device.');
  return stepOf(heading, path, [fail(`The device ${quote(device)} has none there, and no master covers it.`, CURE)]);
}
