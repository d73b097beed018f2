const DURATION = /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;
const UNITS = ['yr', 'mo', 'd', 'h', 'min', 's'];

/** An `xs:duration` such as `PT1H30M` as "1 h 30 min". Any other value stays as it is. */
export function durationInWords(value: string): string {
  const amounts = DURATION.exec(value)?.slice(1);
  if (!amounts) return value;
  return (
    UNITS.flatMap((unit, index) => (Number(amounts[index]) ? `${Number(amounts[index])} ${unit}` : [])).join(' ') ||
    '0 s'
  );
}
