import { readFileSync } from 'node:fs';
import { FIXTURES } from './profiles.js';

export const DEVICE = '3f2c6a1e-7b54-4c1d-9a10-5e8d2b6c4f70';
export const MASTER_OWNER = 'sip:provisioning@example.org';
export const GROUP_TYPE = { 'content-type': 'application/vnd.oma.poc.groups+xml' };

const sample = (path) => ({ path, xml: readFileSync(`${FIXTURES}/${path.replaceAll(':', '%3A')}`, 'utf8') });

/** Each gives a fixture's `path` and `xml`. */
export const initialConfiguration = () => sample(`org.3gpp.mcptt.ue-init-config/users/${DEVICE}/${DEVICE}`);
export const ueConfiguration = (service) => sample(`org.3gpp.${service}.ue-config/users/${DEVICE}/${DEVICE}`);
export const serviceConfiguration = (service) => sample(`org.3gpp.${service}.service-config/global/service-config.xml`);
export const sampleGroup = (name) => sample(`org.openmobilealliance.groups/users/${MASTER_OWNER}/${name}.xml`);
export const initialMaster = () =>
  sample(`org.3gpp.mcptt.ue-init-config/users/${MASTER_OWNER}/DEFAULT-MCPTT-INITIAL-UE.xml`);

/** The first element of this name, with all that it holds. */
export const whole = (name) => new RegExp(`<${name}(?: [^>]*)?>[^]*?</${name}>`);

/** Gives the first element of this name another value; fails if there is none. */
export function withValue(xml, name, value) {
  if (!whole(name).test(xml)) throw new Error(`the sample has no <${name}>`);
  return xml.replace(whole(name), () => `<${name}>${value}</${name}>`);
}
