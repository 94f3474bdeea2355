import '@adonisjs/core/types/http'

type ParamValue = string | number | bigint | boolean

export type ScannedRoutes = {
  ALL: {
    'anemone.live': { paramsTuple?: []; params?: {} }
    'oauth.authorize': { paramsTuple?: []; params?: {} }
    'oauth.resume': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.consent': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.decide': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.client_info': { paramsTuple?: []; params?: {} }
    'oauth.apps': { paramsTuple?: []; params?: {} }
    'oauth.apps.revoke': { paramsTuple: [ParamValue]; params: {'clientId': ParamValue} }
    'health.alive': { paramsTuple?: []; params?: {} }
    'health.ready': { paramsTuple?: []; params?: {} }
    'sign_up.create': { paramsTuple?: []; params?: {} }
    'sign_up.store': { paramsTuple?: []; params?: {} }
    'password_resets.create': { paramsTuple?: []; params?: {} }
    'password_resets.store': { paramsTuple?: []; params?: {} }
    'password_resets.edit': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'password_resets.update': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'password.edit': { paramsTuple?: []; params?: {} }
    'password.update': { paramsTuple?: []; params?: {} }
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.related': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.create': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.store': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.edit': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.destroy': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'comments.store': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'session.store': { paramsTuple?: []; params?: {} }
    'session.destroy': { paramsTuple?: []; params?: {} }
    'tokens.store': { paramsTuple?: []; params?: {} }
    'api.openapi': { paramsTuple?: []; params?: {} }
    'api.docs': { paramsTuple?: []; params?: {} }
    'api.docsAsset': { paramsTuple: [ParamValue]; params: {'file': ParamValue} }
    'api.projects.export': { paramsTuple?: []; params?: {} }
    'api.projects.import': { paramsTuple?: []; params?: {} }
    'api.projects.events': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.create': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects.batch': { paramsTuple?: []; params?: {} }
    'api.projects._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.projects._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.projects._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.projects._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.projects._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.projects._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.projects.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.export': { paramsTuple?: []; params?: {} }
    'api.tickets.import': { paramsTuple?: []; params?: {} }
    'api.tickets.events': { paramsTuple?: []; params?: {} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.create': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets.batch': { paramsTuple?: []; params?: {} }
    'api.tickets._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.tickets._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.tickets._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.tickets._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.tickets._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.tickets._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.export': { paramsTuple?: []; params?: {} }
    'api.comments.import': { paramsTuple?: []; params?: {} }
    'api.comments.events': { paramsTuple?: []; params?: {} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.create': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments.batch': { paramsTuple?: []; params?: {} }
    'api.comments._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.comments._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.comments._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.comments._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.comments._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.comments._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.export': { paramsTuple?: []; params?: {} }
    'api.labels.import': { paramsTuple?: []; params?: {} }
    'api.labels.events': { paramsTuple?: []; params?: {} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.create': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels.batch': { paramsTuple?: []; params?: {} }
    'api.labels._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.labels._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.labels._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.labels._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.labels._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.labels._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.export': { paramsTuple?: []; params?: {} }
    'api.users.import': { paramsTuple?: []; params?: {} }
    'api.users.events': { paramsTuple?: []; params?: {} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.create': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users.batch': { paramsTuple?: []; params?: {} }
    'api.users._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.users._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.users._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.users._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.users._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.users._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'admin.index': { paramsTuple?: []; params?: {} }
    'admin._search': { paramsTuple?: []; params?: {} }
    'admin.projects.list': { paramsTuple?: []; params?: {} }
    'admin.projects.new': { paramsTuple?: []; params?: {} }
    'admin.projects.create': { paramsTuple?: []; params?: {} }
    'admin.projects.confirm': { paramsTuple?: []; params?: {} }
    'admin.projects.delete': { paramsTuple?: []; params?: {} }
    'admin.projects._bin': { paramsTuple?: []; params?: {} }
    'admin.projects._restore': { paramsTuple?: []; params?: {} }
    'admin.projects._pick': { paramsTuple?: []; params?: {} }
    'admin.projects._warn': { paramsTuple?: []; params?: {} }
    'admin.projects._purge': { paramsTuple?: []; params?: {} }
    'admin.projects._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.projects._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.projects.export': { paramsTuple?: []; params?: {} }
    'admin.projects.import': { paramsTuple?: []; params?: {} }
    'admin.projects.upload': { paramsTuple?: []; params?: {} }
    'admin.projects.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.projects.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.projects._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.projects.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.projects.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.projects.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.projects.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.list': { paramsTuple?: []; params?: {} }
    'admin.tickets.new': { paramsTuple?: []; params?: {} }
    'admin.tickets.create': { paramsTuple?: []; params?: {} }
    'admin.tickets.confirm': { paramsTuple?: []; params?: {} }
    'admin.tickets.delete': { paramsTuple?: []; params?: {} }
    'admin.tickets._bin': { paramsTuple?: []; params?: {} }
    'admin.tickets._restore': { paramsTuple?: []; params?: {} }
    'admin.tickets._pick': { paramsTuple?: []; params?: {} }
    'admin.tickets._warn': { paramsTuple?: []; params?: {} }
    'admin.tickets._purge': { paramsTuple?: []; params?: {} }
    'admin.tickets._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.tickets._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.tickets.export': { paramsTuple?: []; params?: {} }
    'admin.tickets.import': { paramsTuple?: []; params?: {} }
    'admin.tickets.upload': { paramsTuple?: []; params?: {} }
    'admin.tickets.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.tickets.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.tickets._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.tickets.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.tickets.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.list': { paramsTuple?: []; params?: {} }
    'admin.comments.new': { paramsTuple?: []; params?: {} }
    'admin.comments.create': { paramsTuple?: []; params?: {} }
    'admin.comments.confirm': { paramsTuple?: []; params?: {} }
    'admin.comments.delete': { paramsTuple?: []; params?: {} }
    'admin.comments._bin': { paramsTuple?: []; params?: {} }
    'admin.comments._restore': { paramsTuple?: []; params?: {} }
    'admin.comments._pick': { paramsTuple?: []; params?: {} }
    'admin.comments._warn': { paramsTuple?: []; params?: {} }
    'admin.comments._purge': { paramsTuple?: []; params?: {} }
    'admin.comments._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.comments._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.comments.export': { paramsTuple?: []; params?: {} }
    'admin.comments.import': { paramsTuple?: []; params?: {} }
    'admin.comments.upload': { paramsTuple?: []; params?: {} }
    'admin.comments.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.comments.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.comments._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.comments.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.comments.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.list': { paramsTuple?: []; params?: {} }
    'admin.labels.new': { paramsTuple?: []; params?: {} }
    'admin.labels.create': { paramsTuple?: []; params?: {} }
    'admin.labels.confirm': { paramsTuple?: []; params?: {} }
    'admin.labels.delete': { paramsTuple?: []; params?: {} }
    'admin.labels._bin': { paramsTuple?: []; params?: {} }
    'admin.labels._restore': { paramsTuple?: []; params?: {} }
    'admin.labels._pick': { paramsTuple?: []; params?: {} }
    'admin.labels._warn': { paramsTuple?: []; params?: {} }
    'admin.labels._purge': { paramsTuple?: []; params?: {} }
    'admin.labels._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.labels._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.labels.export': { paramsTuple?: []; params?: {} }
    'admin.labels.import': { paramsTuple?: []; params?: {} }
    'admin.labels.upload': { paramsTuple?: []; params?: {} }
    'admin.labels.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.labels.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.labels._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.labels.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.labels.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.list': { paramsTuple?: []; params?: {} }
    'admin.users.new': { paramsTuple?: []; params?: {} }
    'admin.users.create': { paramsTuple?: []; params?: {} }
    'admin.users.confirm': { paramsTuple?: []; params?: {} }
    'admin.users.delete': { paramsTuple?: []; params?: {} }
    'admin.users._bin': { paramsTuple?: []; params?: {} }
    'admin.users._restore': { paramsTuple?: []; params?: {} }
    'admin.users._pick': { paramsTuple?: []; params?: {} }
    'admin.users._warn': { paramsTuple?: []; params?: {} }
    'admin.users._purge': { paramsTuple?: []; params?: {} }
    'admin.users._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.users._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.users.export': { paramsTuple?: []; params?: {} }
    'admin.users.import': { paramsTuple?: []; params?: {} }
    'admin.users.upload': { paramsTuple?: []; params?: {} }
    'admin.users.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.users.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.users._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.users.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.users.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
    'subscribe': { paramsTuple?: []; params?: {} }
    'unsubscribe': { paramsTuple?: []; params?: {} }
  }
  GET: {
    'anemone.live': { paramsTuple?: []; params?: {} }
    'oauth.authorize': { paramsTuple?: []; params?: {} }
    'oauth.resume': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.consent': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.client_info': { paramsTuple?: []; params?: {} }
    'oauth.apps': { paramsTuple?: []; params?: {} }
    'health.alive': { paramsTuple?: []; params?: {} }
    'health.ready': { paramsTuple?: []; params?: {} }
    'sign_up.create': { paramsTuple?: []; params?: {} }
    'password_resets.create': { paramsTuple?: []; params?: {} }
    'password_resets.edit': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'password.edit': { paramsTuple?: []; params?: {} }
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.related': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.create': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.edit': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'api.openapi': { paramsTuple?: []; params?: {} }
    'api.docs': { paramsTuple?: []; params?: {} }
    'api.docsAsset': { paramsTuple: [ParamValue]; params: {'file': ParamValue} }
    'api.projects.export': { paramsTuple?: []; params?: {} }
    'api.projects.events': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.export': { paramsTuple?: []; params?: {} }
    'api.tickets.events': { paramsTuple?: []; params?: {} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.export': { paramsTuple?: []; params?: {} }
    'api.comments.events': { paramsTuple?: []; params?: {} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.export': { paramsTuple?: []; params?: {} }
    'api.labels.events': { paramsTuple?: []; params?: {} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.export': { paramsTuple?: []; params?: {} }
    'api.users.events': { paramsTuple?: []; params?: {} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'admin.index': { paramsTuple?: []; params?: {} }
    'admin._search': { paramsTuple?: []; params?: {} }
    'admin.projects.list': { paramsTuple?: []; params?: {} }
    'admin.projects.new': { paramsTuple?: []; params?: {} }
    'admin.projects.confirm': { paramsTuple?: []; params?: {} }
    'admin.projects._bin': { paramsTuple?: []; params?: {} }
    'admin.projects._warn': { paramsTuple?: []; params?: {} }
    'admin.projects._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.projects.export': { paramsTuple?: []; params?: {} }
    'admin.projects.import': { paramsTuple?: []; params?: {} }
    'admin.projects.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.projects.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.projects.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.projects.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.list': { paramsTuple?: []; params?: {} }
    'admin.tickets.new': { paramsTuple?: []; params?: {} }
    'admin.tickets.confirm': { paramsTuple?: []; params?: {} }
    'admin.tickets._bin': { paramsTuple?: []; params?: {} }
    'admin.tickets._warn': { paramsTuple?: []; params?: {} }
    'admin.tickets._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.tickets.export': { paramsTuple?: []; params?: {} }
    'admin.tickets.import': { paramsTuple?: []; params?: {} }
    'admin.tickets.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.tickets.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.tickets.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.list': { paramsTuple?: []; params?: {} }
    'admin.comments.new': { paramsTuple?: []; params?: {} }
    'admin.comments.confirm': { paramsTuple?: []; params?: {} }
    'admin.comments._bin': { paramsTuple?: []; params?: {} }
    'admin.comments._warn': { paramsTuple?: []; params?: {} }
    'admin.comments._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.comments.export': { paramsTuple?: []; params?: {} }
    'admin.comments.import': { paramsTuple?: []; params?: {} }
    'admin.comments.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.comments.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.comments.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.list': { paramsTuple?: []; params?: {} }
    'admin.labels.new': { paramsTuple?: []; params?: {} }
    'admin.labels.confirm': { paramsTuple?: []; params?: {} }
    'admin.labels._bin': { paramsTuple?: []; params?: {} }
    'admin.labels._warn': { paramsTuple?: []; params?: {} }
    'admin.labels._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.labels.export': { paramsTuple?: []; params?: {} }
    'admin.labels.import': { paramsTuple?: []; params?: {} }
    'admin.labels.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.labels.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.labels.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.list': { paramsTuple?: []; params?: {} }
    'admin.users.new': { paramsTuple?: []; params?: {} }
    'admin.users.confirm': { paramsTuple?: []; params?: {} }
    'admin.users._bin': { paramsTuple?: []; params?: {} }
    'admin.users._warn': { paramsTuple?: []; params?: {} }
    'admin.users._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.users.export': { paramsTuple?: []; params?: {} }
    'admin.users.import': { paramsTuple?: []; params?: {} }
    'admin.users.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.users.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.users.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
  }
  HEAD: {
    'anemone.live': { paramsTuple?: []; params?: {} }
    'oauth.authorize': { paramsTuple?: []; params?: {} }
    'oauth.resume': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.consent': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.client_info': { paramsTuple?: []; params?: {} }
    'oauth.apps': { paramsTuple?: []; params?: {} }
    'health.alive': { paramsTuple?: []; params?: {} }
    'health.ready': { paramsTuple?: []; params?: {} }
    'sign_up.create': { paramsTuple?: []; params?: {} }
    'password_resets.create': { paramsTuple?: []; params?: {} }
    'password_resets.edit': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'password.edit': { paramsTuple?: []; params?: {} }
    'home': { paramsTuple?: []; params?: {} }
    'projects.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'projects.report': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.show': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.related': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.create': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'tickets.edit': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.create': { paramsTuple?: []; params?: {} }
    'api.openapi': { paramsTuple?: []; params?: {} }
    'api.docs': { paramsTuple?: []; params?: {} }
    'api.docsAsset': { paramsTuple: [ParamValue]; params: {'file': ParamValue} }
    'api.projects.export': { paramsTuple?: []; params?: {} }
    'api.projects.events': { paramsTuple?: []; params?: {} }
    'api.projects.list': { paramsTuple?: []; params?: {} }
    'api.projects.aggregate': { paramsTuple?: []; params?: {} }
    'api.projects._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.projects.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets.export': { paramsTuple?: []; params?: {} }
    'api.tickets.events': { paramsTuple?: []; params?: {} }
    'api.tickets.list': { paramsTuple?: []; params?: {} }
    'api.tickets.aggregate': { paramsTuple?: []; params?: {} }
    'api.tickets._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.tickets.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments.export': { paramsTuple?: []; params?: {} }
    'api.comments.events': { paramsTuple?: []; params?: {} }
    'api.comments.list': { paramsTuple?: []; params?: {} }
    'api.comments.aggregate': { paramsTuple?: []; params?: {} }
    'api.comments._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.comments.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels.export': { paramsTuple?: []; params?: {} }
    'api.labels.events': { paramsTuple?: []; params?: {} }
    'api.labels.list': { paramsTuple?: []; params?: {} }
    'api.labels.aggregate': { paramsTuple?: []; params?: {} }
    'api.labels._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.labels.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users.export': { paramsTuple?: []; params?: {} }
    'api.users.events': { paramsTuple?: []; params?: {} }
    'api.users.list': { paramsTuple?: []; params?: {} }
    'api.users.aggregate': { paramsTuple?: []; params?: {} }
    'api.users._download': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.users.read': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users._history': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.related': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'admin.index': { paramsTuple?: []; params?: {} }
    'admin._search': { paramsTuple?: []; params?: {} }
    'admin.projects.list': { paramsTuple?: []; params?: {} }
    'admin.projects.new': { paramsTuple?: []; params?: {} }
    'admin.projects.confirm': { paramsTuple?: []; params?: {} }
    'admin.projects._bin': { paramsTuple?: []; params?: {} }
    'admin.projects._warn': { paramsTuple?: []; params?: {} }
    'admin.projects._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.projects.export': { paramsTuple?: []; params?: {} }
    'admin.projects.import': { paramsTuple?: []; params?: {} }
    'admin.projects.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.projects.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.projects.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.projects.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.list': { paramsTuple?: []; params?: {} }
    'admin.tickets.new': { paramsTuple?: []; params?: {} }
    'admin.tickets.confirm': { paramsTuple?: []; params?: {} }
    'admin.tickets._bin': { paramsTuple?: []; params?: {} }
    'admin.tickets._warn': { paramsTuple?: []; params?: {} }
    'admin.tickets._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.tickets.export': { paramsTuple?: []; params?: {} }
    'admin.tickets.import': { paramsTuple?: []; params?: {} }
    'admin.tickets.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.tickets.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.tickets.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.list': { paramsTuple?: []; params?: {} }
    'admin.comments.new': { paramsTuple?: []; params?: {} }
    'admin.comments.confirm': { paramsTuple?: []; params?: {} }
    'admin.comments._bin': { paramsTuple?: []; params?: {} }
    'admin.comments._warn': { paramsTuple?: []; params?: {} }
    'admin.comments._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.comments.export': { paramsTuple?: []; params?: {} }
    'admin.comments.import': { paramsTuple?: []; params?: {} }
    'admin.comments.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.comments.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.comments.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.list': { paramsTuple?: []; params?: {} }
    'admin.labels.new': { paramsTuple?: []; params?: {} }
    'admin.labels.confirm': { paramsTuple?: []; params?: {} }
    'admin.labels._bin': { paramsTuple?: []; params?: {} }
    'admin.labels._warn': { paramsTuple?: []; params?: {} }
    'admin.labels._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.labels.export': { paramsTuple?: []; params?: {} }
    'admin.labels.import': { paramsTuple?: []; params?: {} }
    'admin.labels.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.labels.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.labels.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.list': { paramsTuple?: []; params?: {} }
    'admin.users.new': { paramsTuple?: []; params?: {} }
    'admin.users.confirm': { paramsTuple?: []; params?: {} }
    'admin.users._bin': { paramsTuple?: []; params?: {} }
    'admin.users._warn': { paramsTuple?: []; params?: {} }
    'admin.users._action': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.users.export': { paramsTuple?: []; params?: {} }
    'admin.users.import': { paramsTuple?: []; params?: {} }
    'admin.users.preview': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.users.read': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.file': { paramsTuple: [ParamValue,ParamValue]; params: {'key': ParamValue,'field': ParamValue} }
    'admin.users.edit': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'event_stream': { paramsTuple?: []; params?: {} }
  }
  POST: {
    'oauth.decide': { paramsTuple: [ParamValue]; params: {'uid': ParamValue} }
    'oauth.apps.revoke': { paramsTuple: [ParamValue]; params: {'clientId': ParamValue} }
    'sign_up.store': { paramsTuple?: []; params?: {} }
    'password_resets.store': { paramsTuple?: []; params?: {} }
    'password_resets.update': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'password.update': { paramsTuple?: []; params?: {} }
    'tickets.store': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'comments.store': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'session.store': { paramsTuple?: []; params?: {} }
    'session.destroy': { paramsTuple?: []; params?: {} }
    'tokens.store': { paramsTuple?: []; params?: {} }
    'api.projects.import': { paramsTuple?: []; params?: {} }
    'api.projects.create': { paramsTuple?: []; params?: {} }
    'api.projects.batch': { paramsTuple?: []; params?: {} }
    'api.projects._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.projects._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.projects._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.projects._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.import': { paramsTuple?: []; params?: {} }
    'api.tickets.create': { paramsTuple?: []; params?: {} }
    'api.tickets.batch': { paramsTuple?: []; params?: {} }
    'api.tickets._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.tickets._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.tickets._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.tickets._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.import': { paramsTuple?: []; params?: {} }
    'api.comments.create': { paramsTuple?: []; params?: {} }
    'api.comments.batch': { paramsTuple?: []; params?: {} }
    'api.comments._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.comments._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.comments._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.comments._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.import': { paramsTuple?: []; params?: {} }
    'api.labels.create': { paramsTuple?: []; params?: {} }
    'api.labels.batch': { paramsTuple?: []; params?: {} }
    'api.labels._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.labels._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.labels._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.labels._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.import': { paramsTuple?: []; params?: {} }
    'api.users.create': { paramsTuple?: []; params?: {} }
    'api.users.batch': { paramsTuple?: []; params?: {} }
    'api.users._runStatic': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'api.users._run': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'name': ParamValue} }
    'api.users._upload': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'api.users._restore': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'admin.projects.create': { paramsTuple?: []; params?: {} }
    'admin.projects.delete': { paramsTuple?: []; params?: {} }
    'admin.projects._restore': { paramsTuple?: []; params?: {} }
    'admin.projects._pick': { paramsTuple?: []; params?: {} }
    'admin.projects._purge': { paramsTuple?: []; params?: {} }
    'admin.projects._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.projects.upload': { paramsTuple?: []; params?: {} }
    'admin.projects.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.projects._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.projects.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.tickets.create': { paramsTuple?: []; params?: {} }
    'admin.tickets.delete': { paramsTuple?: []; params?: {} }
    'admin.tickets._restore': { paramsTuple?: []; params?: {} }
    'admin.tickets._pick': { paramsTuple?: []; params?: {} }
    'admin.tickets._purge': { paramsTuple?: []; params?: {} }
    'admin.tickets._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.tickets.upload': { paramsTuple?: []; params?: {} }
    'admin.tickets.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.tickets._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.tickets.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.comments.create': { paramsTuple?: []; params?: {} }
    'admin.comments.delete': { paramsTuple?: []; params?: {} }
    'admin.comments._restore': { paramsTuple?: []; params?: {} }
    'admin.comments._pick': { paramsTuple?: []; params?: {} }
    'admin.comments._purge': { paramsTuple?: []; params?: {} }
    'admin.comments._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.comments.upload': { paramsTuple?: []; params?: {} }
    'admin.comments.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.comments._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.comments.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.labels.create': { paramsTuple?: []; params?: {} }
    'admin.labels.delete': { paramsTuple?: []; params?: {} }
    'admin.labels._restore': { paramsTuple?: []; params?: {} }
    'admin.labels._pick': { paramsTuple?: []; params?: {} }
    'admin.labels._purge': { paramsTuple?: []; params?: {} }
    'admin.labels._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.labels.upload': { paramsTuple?: []; params?: {} }
    'admin.labels.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.labels._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.labels.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'admin.users.create': { paramsTuple?: []; params?: {} }
    'admin.users.delete': { paramsTuple?: []; params?: {} }
    'admin.users._restore': { paramsTuple?: []; params?: {} }
    'admin.users._pick': { paramsTuple?: []; params?: {} }
    'admin.users._purge': { paramsTuple?: []; params?: {} }
    'admin.users._run': { paramsTuple: [ParamValue]; params: {'name': ParamValue} }
    'admin.users.upload': { paramsTuple?: []; params?: {} }
    'admin.users.apply': { paramsTuple: [ParamValue]; params: {'token': ParamValue} }
    'admin.users._attach': { paramsTuple: [ParamValue]; params: {'field': ParamValue} }
    'admin.users.update': { paramsTuple: [ParamValue]; params: {'key': ParamValue} }
    'subscribe': { paramsTuple?: []; params?: {} }
    'unsubscribe': { paramsTuple?: []; params?: {} }
  }
  DELETE: {
    'tickets.destroy': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.projects.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.tickets.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.comments.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.labels.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users._clearFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.users.delete': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
  }
  PATCH: {
    'tickets.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.update': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
  }
  PUT: {
    'api.projects._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.projects.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.projects.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.tickets._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.tickets.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.tickets.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.comments._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.comments.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.comments.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.labels._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.labels.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.labels.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
    'api.users._setFile': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'field': ParamValue} }
    'api.users.replace': { paramsTuple: [ParamValue]; params: {'id': ParamValue} }
    'api.users.setRelated': { paramsTuple: [ParamValue,ParamValue]; params: {'id': ParamValue,'relation': ParamValue} }
  }
}
declare module '@adonisjs/core/types/http' {
  export interface RoutesList extends ScannedRoutes {}
}