import { z } from 'zod';
import { packageVersion } from '../../runtime/version.js';
import { json, type Content, type Operation } from './operation.js';
import { API_ROOT, refused, written } from './shapes.js';

const schemaOf = (schema: z.ZodType): object => ({ ...z.toJSONSchema(schema, { io: 'input' }), $schema: undefined });

const contentOf = ({ type, schema = z.string() }: Content): object => ({
  content: { [type]: { schema: schemaOf(schema) } },
});

function describeOperation({ method, path, summary, access, query, takes, gives }: Operation): object {
  const fields: Record<string, z.ZodType> = query.shape;
  const refusal = { description: 'Refused; nothing was stored', ...contentOf(json(refused)) };
  return {
    operationId: method.toLowerCase() + path.replace(/\W+(\w)/g, (_, letter: string) => letter.toUpperCase()),
    summary,
    'x-access': access,
    parameters: Object.entries(fields).map(([name, field]) => ({
      name,
      in: 'query',
      required: !field.safeParse(undefined).success,
      schema: schemaOf(field),
    })),
    requestBody: takes && { required: true, ...contentOf(takes) },
    responses: {
      200: { description: 'Done', ...contentOf(gives) },
      409: gives.schema === written ? refusal : undefined,
      default: { description: 'The cause and the cure', ...contentOf({ type: 'text/plain' }) },
    },
  };
}

export function describeApi(operations: readonly Operation[], publicUrl: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of operations) {
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = describeOperation(operation);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'mc-xdms operator API', version: packageVersion() },
    servers: [{ url: publicUrl + API_ROOT }],
    security: [{ bearer: [] }, { digest: [] }],
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' }, digest: { type: 'http', scheme: 'digest' } },
    },
    paths,
  };
}
