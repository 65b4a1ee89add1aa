ENVIRONMENT DIVISION. CONFIGURATION SECTION. REPOSITORY.
    CLASS BASE CLASS Item PROPERTY tag CLASS Iterator CLASS ExceptionInformation
    CLASS Collection CLASS OrderedCollection CLASS KeyedCollection CLASS SortedCollection
