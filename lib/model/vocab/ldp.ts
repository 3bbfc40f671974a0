import { vocabulary } from '../namespace.js'

/** The Linked Data Platform, with paging and the inbox of Linked Data Notifications. */
// prettier-ignore
export const ldp = vocabulary('http://www.w3.org/ns/ldp#', [
  'Ascending', 'BasicContainer', 'Container', 'Descending', 'DirectContainer', 'IndirectContainer',
  'MemberSubject', 'NonRDFSource', 'Page', 'PageSortCriterion', 'PreferContainment',
  'PreferEmptyContainer', 'PreferMembership', 'PreferMinimalContainer', 'RDFSource', 'Resource',
  'constrainedBy', 'contains', 'hasMemberRelation', 'inbox', 'insertedContentRelation',
  'isMemberOfRelation', 'member', 'membershipResource', 'pageSequence', 'pageSortCollation',
  'pageSortCriteria', 'pageSortOrder', 'pageSortPredicate',
])
