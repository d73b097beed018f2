export const SERVICES = ['mcptt', 'mcvideo', 'mcdata'] as const;
export type Service = (typeof SERVICES)[number];

export const COMMON_POLICY = 'urn:ietf:params:xml:ns:common-policy';

export const NAMESPACES: Readonly<Record<Service, string>> = {
  mcptt: 'urn:3gpp:mcptt:user-profile:1.0',
  mcvideo: 'urn:3gpp:ns:mcvideo:user-profile:1.0',
  mcdata: 'urn:3gpp:ns:mcdata:user-profile:1.0',
};

/** As the service's name stands in element names, such as `<MCVideoUserID>`. */
export const TITLES: Readonly<Record<Service, string>> = { mcptt: 'MCPTT', mcvideo: 'MCVideo', mcdata: 'MCData' };

export function profileAuid(service: Service): string {
  return `org.3gpp.${service}.user-profile`;
}

export function conventionalName(service: Service, index: number | string): string {
  return `${service}-user-profile-${index}.xml`;
}

/** The index in a document name of the conventional form. */
export function indexInName(service: Service, name: string): number | undefined {
  const [, itsService, index] = /^([a-z]+)-user-profile-(\d+)\.xml$/.exec(name) ?? [];
  return itsService === service ? Number(index) : undefined;
}
