import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scan } from './scanner.js';
import { attributeOf, childrenNamed, elementsOf } from './tree.js';

export interface ElementDeclaration {
  readonly name: string;
  /** As the schema writes it; absent for an anonymous type. */
  readonly type: string | undefined;
  readonly global: boolean;
}

/** The elements that an XSD declares, and those that it includes. */
export function declaredElements(file: string): ElementDeclaration[] {
  const schema = scan(readFileSync(file, 'utf8'));
  const own = elementsOf(schema).flatMap((element) => {
    const name = element.local === 'element' ? attributeOf(element, 'name')?.value : undefined;
    return name ? { name, type: attributeOf(element, 'type')?.value, global: element.parent === schema } : [];
  });
  const included = childrenNamed(schema, 'include').flatMap((include) =>
    declaredElements(join(dirname(file), attributeOf(include, 'schemaLocation')?.value ?? '')),
  );
  return [...own, ...included];
}
