import type { Preview } from '../../http/api/preview.js';
import { collectionPath } from '../../xcap/address.js';
import { addressOf, isProfile } from '../address.js';
import { hasStatus } from '../api/request.js';
import { useLoaded } from '../api/use-loaded.js';
import { useSession } from '../session.js';
import { remarksOf, type Remark } from './remarks.js';

/** What the server makes of a text. Until it has answered, this is of the text before. */
export interface Assessment {
  readonly preview: Preview | undefined;
  /** It is a profile, but cannot be read as one. */
  readonly isInvalid: boolean;
  readonly remarks: readonly Remark[] | undefined;
  readonly areRemarksCurrent: boolean;
  /** This very text is known to have no error and no finding. */
  readonly isClean: boolean;
  readonly error: string | undefined;
  readonly retry: () => Promise<void>;
}

const TYPING_PAUSE_MS = 300;

export function useAssessment(
  document: string,
  xml: string | undefined,
  { isTyped }: { isTyped: boolean },
): Assessment {
  const { api } = useSession();
  const restMs = isTyped ? TYPING_PAUSE_MS : 0;
  const check = async (): Promise<{ xml: string; remarks: Remark[] } | undefined> =>
    xml === undefined ? undefined : { xml, remarks: remarksOf(await api.validate(document, xml)) };
  const explain = async (): Promise<Preview | null | undefined> =>
    xml !== undefined && isProfile(document) ? api.preview(document, xml).catch(nullIfInvalid) : undefined;

  // Some findings concern the user's other profiles.
  const dependsOn = (changed: string): boolean => changed.startsWith(collectionPath(addressOf(document)));
  const checked = useLoaded(check, [xml], { restMs, dependsOn });
  const explained = useLoaded(explain, [xml], { restMs });
  const error = checked.error ?? explained.error;
  const isExplainedClean =
    !isProfile(document) || (!explained.isStale && explained.value?.explanation.errorCount === 0);
  return {
    preview: explained.value ?? undefined,
    isInvalid: explained.value === null,
    remarks: checked.value?.remarks,
    areRemarksCurrent: checked.value?.xml === xml,
    isClean: !error && !checked.isStale && checked.value?.remarks.length === 0 && isExplainedClean,
    error,
    // Both at once: after a wait, the second would ask about a text that may be gone.
    async retry() {
      await Promise.all([checked.reload(), explained.reload()]);
    },
  };
}

function nullIfInvalid(error: unknown): null {
  if (hasStatus(error, 409)) return null;
  throw error;
}
