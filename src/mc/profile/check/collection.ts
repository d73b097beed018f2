import { clip } from '../../../xcap/conflict.js';
import { quote } from '../../../xcap/refusal.js';
import type { Service } from '../../services.js';
import type { CollectionVerdict, Member } from '../../usage.js';
import { collectionFindings } from './findings/collection.js';
import { findingProblem, type ProfileRules } from './judge.js';

/** TS 24.484 §9.3.2.6: at most one of a user's profiles is pre-selected. */
export function checkCollection(member: Member, others: readonly Member[], rules: ProfileRules): CollectionVerdict {
  const rival = member.summary.preselected && others.find(({ summary }) => summary.preselected);
  if (rival) {
    const phrase = `Pre-selected User Profile Indication already exists in: ${clip(rival.summary.profileName || rival.name)}`;
    const detail = `remove <Pre-selected-indication> here or from ${quote(rival.name)}`;
    return { problem: { condition: 'constraint-failure', phrase, detail }, findings: [] };
  }
  const findings = collectionFindings(member, others).filter(({ id }) => !rules.ignoreFindings?.includes(id));
  return { problem: rules.strict && findings[0] ? findingProblem(findings[0]) : undefined, findings };
}

/** The pre-selected or only profile, for the names under which clients in the field ask for "my profile". */
export function aliasedProfile(service: Service, name: string, members: readonly Member[]): string | undefined {
  if (![`${service}-user-profile.xml`, `${service}-user-profile`, 'user-profile'].includes(name)) return undefined;
  return (members.length === 1 ? members[0] : members.find(({ summary }) => summary.preselected))?.name;
}
