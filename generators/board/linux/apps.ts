import type { Contribution } from '../../../lib/contribution.js';
import { DESCRIPTION } from '../../../lib/tree.js';
import type { Port } from '../port.js';
import { inheritPath } from '../product.js';

const FOLDER = 'etc/app';
const LISTS = ['install_list', 'install_list_capability', 'install_list_permissions', 'uninstall_list'];
const WITHOUT_BUNDLE_MANAGER = ['standard_system', 'chipset_common'];

/** The lists without which the first boot installs no application, not even the launcher. */
export function appLists({ product, description }: Port): Contribution {
  const { appLists: from, inherit, components } = description.product;
  const own = components.find(({ name }) => name === 'bundle_framework');
  const bare = WITHOUT_BUNDLE_MANAGER.map(inheritPath);
  const hasBundleManager = own ? !own.exclude : inherit.some((list) => !bare.includes(inheritPath(list)));
  if (from === 'none' || !hasBundleManager) return {};
  return {
    files: [product.file(`${FOLDER}/BUILD.gn`, `product/${FOLDER}/BUILD.gn`, { from, lists: LISTS })],
    targets: [`//${product.path}/${FOLDER}:app_lists`],
    steps: [
      {
        stage: 'system',
        title: 'The applications are installed',
        file: `${product.path}/${DESCRIPTION}`,
        edit: `for other applications, copy \`${from}\` into the product, edit the lists, and name the copy in \`product.appLists\``,
        verify: 'bm dump -a',
        on: 'board',
        expect: '`com.ohos.launcher`, `com.ohos.systemui` and `com.ohos.settings` among the names.',
        failure:
          'The lists are in `/system/etc/app`. Each application must be in `/system/app`, and its certificate must match `install_list_capability.json`. Flash `userdata.img` again to repeat the first boot.',
      },
    ],
  };
}
