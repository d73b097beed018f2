import { isLoopback } from '../../access/networks.js';
import type { InitialFacts } from '../../documents/tasks/startup-tasks.js';
import { asRootValue, type RootName } from '../../mc/configuration/xcap-roots.js';
import { quote } from '../../xcap/refusal.js';
import { fail, note, type Remark } from './report.js';
import type { Reach } from './walk.js';

const CMS: RootName = 'CMS-XCAP-root-URI';
const GMS: RootName = 'GMS-XCAP-root-URI';

/** Whether the XCAP roots of an initial configuration lead back to this server. */
export function rootRemarks({ roots }: InitialFacts, reach: Reach): Remark[] {
  return [CMS, GMS].flatMap((name) => {
    const value = roots.get(name) ?? '';
    const cure = `Set <${name}> to ${asRootValue(reach.xcapRoot)}.`;
    if (!/^https?:\/\//i.test(value) || !URL.canParse(value))
      return (name === CMS ? fail : note)(`<${name}> is ${value ? quote(value) : 'missing'}, not an HTTP URL.`, cure);
    const lead = leadOf(new URL(value), reach);
    if (lead === 'here') return [];
    const cause = `<${name}> is ${quote(value)}, and this server is at ${reach.xcapRoot}.`;
    if (lead === 'local') return note(`${cause} It leads here only from the server's own machine.`, cure);
    if (name === GMS) return note(`${cause} A client asks there for its groups.`, `If they are held here: ${cure}`);
    const doubt = `${cure} If it does lead here, set publicUrl to say so.`;
    return (lead === 'away' ? fail : note)(
      `${cause} A client goes on there, where the steps below do not hold.`,
      doubt,
    );
  });
}

// Without publicUrl the server cannot know its other names, so only a loopback address is sure to be another's.
function leadOf(url: URL, { xcapRoot, isPublic, port, root }: Reach): 'here' | 'local' | 'away' | 'unknown' {
  const path = ({ pathname }: URL): string => pathname.replace(/\/$/, '');
  const own = URL.canParse(xcapRoot) ? new URL(xcapRoot) : undefined;
  if (own?.origin === url.origin) return path(own) === path(url) ? 'here' : 'away';
  if (!isLoopback(url.host)) return isPublic ? 'away' : 'unknown';
  const leadsTo = (itsPort: string, itsPath: string): boolean => url.port === itsPort && path(url) === itsPath;
  const askedLocally = own !== undefined && isLoopback(own.host);
  if (askedLocally && url.protocol === own.protocol && leadsTo(own.port, path(own))) return 'here';
  if (!leadsTo(String(port), root)) return 'away';
  return askedLocally ? 'here' : 'local';
}
